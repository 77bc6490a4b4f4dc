const FIRMNESSES = ['very-soft', 'soft', 'hard', 'very-hard', 'super-hard'];

/** 74 files by their URL, in the shape of PokeAPI's: a list, 68 berries and the 5 files that they share. */
export function berryFiles() {
  const results = [];
  const files = { '/api/v2/berry/': { count: 68, results } };
  for (const [i, name] of FIRMNESSES.entries())
    files[`/api/v2/berry-firmness/${i + 1}/`] = { name };
  for (let id = 1; id <= 68; id++) {
    const [name, url] = [`berry-${String(id).padStart(2, '0')}`, `/api/v2/berry/${id}/`];
    results.push({ name, url });
    // No two sizes are equal, and their order is not that of the names.
    const size = 20 + ((id * 37) % 71);
    files[url] = { id, name, size, firmness: { url: `/api/v2/berry-firmness/${(id % 5) + 1}/` } };
  }
  return files;
}
