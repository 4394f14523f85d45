import { expect } from 'vitest';
import { type Api, PATIENTLY, untilReady } from './lab-api.js';

/** A lightpath that stays up while its transit node is put through faults. */
export class HeldLightpath {
  private constructor(
    private readonly api: Api,
    private readonly route: readonly string[],
    private readonly id: string,
    private readonly labels: readonly number[],
  ) {}

  /** @param route Three nodes in a line. */
  static async setUp(api: Api, route: readonly string[]): Promise<HeldLightpath> {
    const { status, body } = await request(api, route);
    expect({ status, body }).toMatchObject({ status: 201, body: { state: 'up', route } });
    return new HeldLightpath(api, route, body.id, body.labels);
  }

  async untilTransitIsDown(): Promise<void> {
    const status = async (): Promise<string> =>
      (await this.api('GET', '/v1/nodes')).body.items.find(({ id }) => id === this.route[1]).status;
    await expect.poll(status, PATIENTLY).toBe('down');
    expect((await this.api('GET', '/healthz')).status).toBe(503);
  }

  /** The lab heals, the lightpath has its labels still, and a new one beside it gets others. */
  async expectKept(): Promise<void> {
    const { api, route, id, labels } = this;
    await untilReady(api);
    expect((await api('GET', `/v1/lightpaths/${id}`)).body).toMatchObject({ state: 'up', labels });
    const transit = await api('GET', `/v1/nodes/${encodeURIComponent(route[1])}`);
    expect(JSON.stringify(transit.body.databases.rsb)).toContain(JSON.stringify(id));

    const beside = await request(api, route);
    expect(beside).toMatchObject({ status: 201 });
    expect(beside.body.labels).not.toEqual(labels);
    expect((await api('DELETE', `/v1/lightpaths/${beside.body.id}`)).status).toBe(204);
    expect((await api('GET', '/v1/audit')).body).toMatchObject({ ok: true, doubleBooked: 0, leaked: 0 });
  }
}

function request(api: Api, route: readonly string[]): ReturnType<Api> {
  return api('POST', '/v1/lightpaths', { source: route[0], destination: route.at(-1) });
}
