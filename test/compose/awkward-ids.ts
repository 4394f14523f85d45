/** Node ids that YAML 1.1, a shell, Compose's variables, Swarm's templates or DNS would each take for something else. */
export const AWKWARD_IDS: readonly string[] = [
  'no',
  '010',
  '$HOME {{{.Node.ID}}',
  '--help',
  'a: "b" #c',
  'A b C',
  'Zürich',
  '東京',
  'one\u2028line',
];

export const AWKWARD_TOPOLOGY: object = {
  name: 'costs $5',
  links: AWKWARD_IDS.slice(1).map((b, index) => ({ a: AWKWARD_IDS[index], b, km: 100 })),
};
