import pg from 'pg';

/** One statement on a connection of its own. */
export async function query(url: string, text: string, parameters?: unknown[]) {
  const client = new pg.Client(url).on('error', () => {});
  await client.connect();
  try {
    return (await client.query(text, parameters)).rows;
  } finally {
    await client.end();
  }
}
