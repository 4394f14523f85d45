const LONGEST_STEM = 32;

/**
 * A distinct Compose service name for each node id. It is a host name too, so it keeps only lower-case letters,
 * digits and hyphens.
 */
export function serviceNames(ids: readonly string[]): string[] {
  const taken = new Set<string>();
  return ids.map((id, index) => {
    const name = ['node', ...words(id)].join('-');
    // No plain name has a double hyphen, so the suffix cannot run into one.
    if (taken.has(name)) return `${name}--${index}`;
    taken.add(name);
    return name;
  });
}

function words(id: string): string[] {
  const unaccented = id.normalize('NFKD').replace(/\p{M}/gu, '');
  const stem = unaccented.toLowerCase().slice(0, LONGEST_STEM);
  return stem.match(/[a-z0-9]+/g) ?? [];
}
