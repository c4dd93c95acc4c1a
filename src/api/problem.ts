/** A refusal with its HTTP status. Faults in a request's content are InputErrors instead. */
export class HttpProblem extends Error {
  override readonly name = 'HttpProblem';

  constructor(
    readonly status: number,
    /** Stable, in snake_case. */
    readonly code: string,
    message: string,
    readonly retryAfterS?: number,
  ) {
    super(message);
  }
}

export function notFound(noun: string, id: string | number): HttpProblem {
  return new HttpProblem(404, 'not_found', `There is no ${noun} ${id}.`);
}

export function conflict(code: string, message: string): HttpProblem {
  return new HttpProblem(409, code, message);
}

const NAMED_USERS = 3;

/** Refuses a deletion if there are `users`, as in: The network is used by the required set "A". */
export function refuseIfUsed(noun: string, userNoun: string, users: { name: string }[]): void {
  if (users.length === 0) return;
  const names = users.slice(0, NAMED_USERS).map(({ name }) => `"${name}"`);
  const more = users.length > NAMED_USERS ? ` and ${users.length - NAMED_USERS} more` : '';
  const [plural, them] = users.length > 1 ? ['s', 'them'] : ['', 'it'];
  throw conflict(
    'in_use',
    `The ${noun} is used by the ${userNoun}${plural} ${names.join(', ')}${more}: remove ${them} first.`,
  );
}
