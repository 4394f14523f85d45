import * as compose from 'docker-compose';
import { onTestFinished } from 'vitest';
import { cli, scratchFile } from '../../support/cli.js';
import { uniqueName } from './engine.js';

export type Project = compose.IDockerComposeOptions;

/** A Compose project that goes when the test ends. */
export function project(config: string): Project {
  const options = { config, composeOptions: ['--project-name', uniqueName()] };
  onTestFinished(async ({ task }) => {
    if (task.result?.state === 'fail') process.stderr.write((await compose.logs([], options)).out);
    await compose.down(options);
  });
  return options;
}

/** The project of what `lambdabed compose` prints, saved outside the package. */
export async function generatedProject(...flags: string[]): Promise<Project> {
  return project(scratchFile('lab.yaml', (await cli('compose', ...flags)).stdout));
}

export async function containerIds(lab: Project, ...services: string[]): Promise<string[]> {
  return (await compose.execCompose('ps', ['--quiet', ...services], lab)).out.trim().split('\n');
}
