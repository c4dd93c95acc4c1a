import type { StreetNetwork } from '../../streets/network.js';

/** Builds something once for each network. Networks never change, so it stays valid. */
export function perNetwork<Built>(
  build: (network: StreetNetwork) => Built,
): (network: StreetNetwork) => Built {
  const built = new WeakMap<StreetNetwork, Built>();
  return (network) => {
    if (!built.has(network)) built.set(network, build(network));
    return built.get(network)!;
  };
}
