import { InputError } from '../../common/input-error.js';

/** An allowed entry is `host:port`, or `host` for the standard port of http or https. */
export function assertAllowedHost(address: string, allowedHosts: string[]): void {
  const { host, hostname, port, protocol, username, password } = new URL(address);
  if (username || password) {
    throw new InputError(
      'invalid_input',
      'A webhook address cannot hold a user name or password: check the signature instead.',
    );
  }
  const withPort = `${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`;
  if (allowedHosts.includes(host) || allowedHosts.includes(withPort)) return;
  throw new InputError(
    'webhook_host_not_allowed',
    `Webhooks may not go to ${host}: the operator can allow it in CURBLINE_WEBHOOK_HOSTS.`,
  );
}
