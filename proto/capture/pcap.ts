/** The pcap file format, with raw IPv4 packets. */
import { type Bytes, u16, u32, withChecksum } from './bytes.js';

const LINK_TYPE_RAW_IP = 101;
const PROTOCOL_RSVP = 46;
const IP_HEADER_BYTES = 20;
/** Class Selector 6: network control. */
const TYPE_OF_SERVICE = 0xc0;
const MOST_PACKET_BYTES = 0xffff;

export const PCAP_TYPE = 'application/vnd.tcpdump.pcap';
export const MOST_PAYLOAD_BYTES: number = MOST_PACKET_BYTES - IP_HEADER_BYTES;

export interface Packet {
  /** Nodes, by index. */
  readonly from: number;
  readonly to: number;
  readonly ttl: number;
  readonly payload: Bytes;
}

/** The first node is 10.0.0.1, the second 10.0.0.2, and so on. */
export function addressOf(node: number): Bytes {
  return u32(0x0a000001 + node);
}

export function pcapHeader(): Uint8Array {
  return littleEndian([0xa1b2c3d4, 0x00040002, 0, 0, MOST_PACKET_BYTES, LINK_TYPE_RAW_IP], []);
}

export function pcapRecord(atMs: number, { from, to, ttl, payload }: Packet): Uint8Array {
  const length = IP_HEADER_BYTES + payload.length;
  const header = [
    0x45,
    TYPE_OF_SERVICE,
    ...u16(length),
    ...u32(0),
    ttl,
    PROTOCOL_RSVP,
    ...u16(0),
    ...addressOf(from),
    ...addressOf(to),
  ];
  const microseconds = Math.max(0, Math.round(atMs * 1000));
  return littleEndian(
    [Math.floor(microseconds / 1e6), microseconds % 1e6, length, length],
    withChecksum(header, 10).concat(payload),
  );
}

function littleEndian(words: readonly number[], rest: Bytes): Uint8Array {
  const bytes = new Uint8Array(4 * words.length + rest.length);
  const view = new DataView(bytes.buffer);
  for (const [index, word] of words.entries()) view.setUint32(4 * index, word, true);
  bytes.set(rest, 4 * words.length);
  return bytes;
}
