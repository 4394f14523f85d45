/** Big-endian fields, as IP and RSVP have them. */
export type Bytes = readonly number[];

export function u16(value: number): Bytes {
  return [(value >>> 8) & 0xff, value & 0xff];
}

export function u32(value: number): Bytes {
  return [...u16(value >>> 16), ...u16(value)];
}

export function f32(value: number): Bytes {
  const bytes = new Uint8Array(4);
  new DataView(bytes.buffer).setFloat32(0, value);
  return [...bytes];
}

/** Writes the Internet checksum (RFC 1071) of `bytes` into them at `offset`, where they hold zeros. */
export function withChecksum(bytes: Bytes, offset: number): Bytes {
  let sum = 0;
  for (let index = 0; index < bytes.length; index += 2)
    sum += ((bytes[index] as number) << 8) | (bytes[index + 1] ?? 0);
  while (sum > 0xffff) sum = (sum & 0xffff) + (sum >>> 16);
  // In RSVP zero means no checksum, and all ones is the same number.
  return bytes.toSpliced(offset, 2, ...u16(~sum & 0xffff || 0xffff));
}
