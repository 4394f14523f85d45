import { SlotGrid } from '../../node/schemes/tdm/slot-grid.js';
import { DWDM, flexiGrid, type LabelFormat } from '../../proto/capture/labels.js';
import { pcapRecord } from '../../proto/capture/pcap.js';
import { type PacketContext, rsvpPacket } from '../../proto/capture/rsvp-packet.js';
import type { Settings, Timers } from '../../proto/commands.js';
import type { Label } from '../../proto/label-set.js';
import type { Lsp } from '../../proto/messages.js';
import type { JournalEntry } from '../../proto/reports.js';
import type { Rep } from '../../proto/tdm-messages.js';
import type { Network } from '../../topologies/network.js';

/** Where the clock has been set back, a capture goes on from here. */
export function nextWholeSecond(atMs: number): number {
  return 1000 * (Math.floor(atMs / 1000) + 1);
}

/** Turns what the nodes have received into pcap records. It takes the entries in order of sending. */
export class CaptureEncoder implements PacketContext {
  readonly timers: Timers;
  private readonly slots: SlotGrid;
  private readonly instances = new Map<string, number>();

  constructor(
    network: Network,
    private readonly settings: Settings,
    private readonly isFlexiGrid: boolean,
  ) {
    this.timers = settings.timers;
    this.slots = new SlotGrid(network, Number(settings.scheme.options.slotMs));
  }

  /** @param offsetMs Added to the time of sending. */
  encode(entries: readonly JournalEntry[], offsetMs = 0): Buffer {
    const records = entries.flatMap((entry) => {
      const { from, to, sentMs, message } = entry;
      const packet = rsvpPacket(entry, this);
      if (message.type === 'Hello') this.instances.set(`${to} ${from}`, message.instance);
      return packet ? [pcapRecord(offsetMs + sentMs, packet)] : [];
    });
    return Buffer.concat(records);
  }

  labelFormat({ width }: Lsp): LabelFormat {
    return this.isFlexiGrid || width > 1 ? flexiGrid(width - this.settings.spectrum.guardSlots) : DWDM;
  }

  slotOf({ routeSlot, delaySlots }: Rep, from: number, to: number): Label {
    const { slots } = this;
    return routeSlot && slots.shifted(routeSlot, delaySlots - slots.delaySlots(slots.direction(to, from)));
  }

  heardInstance(node: number, neighbour: number): number {
    return this.instances.get(`${node} ${neighbour}`) ?? 0;
  }
}
