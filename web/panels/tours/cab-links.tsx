import { Copy, QrCode } from 'lucide-preact';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { renderSVG } from 'uqr';
import { api } from '../../api/client.js';
import { json, send } from '../../api/http.js';
import type { CreatedKey, KeyView, Page, PublicationView } from '../../api/types.js';
import { formatMoment } from '../../lib/format.js';
import { Button } from '../../ui/button.js';
import { Notice } from '../../ui/feedback.js';
import { Disclosure } from '../../ui/layout.js';
import { attempt } from '../../ui/toast.js';

/** Makes and revokes the links that open a published job's tours in the cabs. */
export function CabLinks({ jobId }: { jobId: string }): VNode | null {
  const [known, setKnown] = useState<{ publication: PublicationView; links: KeyView[] }>();
  const [created, setCreated] = useState<CreatedKey>();
  const load = async (): Promise<void> => {
    const publication = (await api.publications(undefined)).find((each) =>
      [each.jobId, each.signedOffJobId].includes(jobId),
    );
    if (!publication) return setKnown(undefined);
    const query = { publicationId: publication.id, limit: 1000 };
    const { items } = await json<Page<KeyView>>('GET', 'cab-links', { query });
    setKnown({ publication, links: items });
  };
  useEffect(() => void attempt(load), [jobId]);
  if (!known) return null;

  const { publication, links } = known;
  const create = async (vehicle: string): Promise<void> => {
    const body = { publicationId: publication.id, vehicle };
    setCreated(await json<CreatedKey>('POST', 'cab-links', { body }));
    await load();
  };
  const revoke = async ({ id, vehicle }: KeyView): Promise<void> => {
    if (!confirm(`Revoke this link for ${vehicle}? Its phone loses the tour.`)) return;
    await send('DELETE', `cab-links/${id}`);
    await load();
  };
  // A link outlasts its truck's tour, and must still be there to revoke.
  const vehicles = new Set([...publication.tours, ...links].map(({ vehicle }) => vehicle!));
  return (
    <Disclosure title="Links for the cabs">
      {[...vehicles].map((vehicle) => (
        <div class="card">
          <div class="row">
            <strong class="grow">{vehicle}</strong>
            <Button icon={QrCode} label={`New link for ${vehicle}`} onClick={() => create(vehicle)}>
              New link
            </Button>
          </div>
          {links
            .filter((link) => link.vehicle === vehicle)
            .map((link) => (
              <>
                {link.id === created?.id && <NewLink link={created} />}
                <div class="row">
                  <span class="grow muted">Link made {formatMoment(link.createdAt)}</span>
                  <Button
                    kind="quiet"
                    label={`Revoke a link for ${vehicle}`}
                    onClick={() => revoke(link)}
                  >
                    Revoke
                  </Button>
                </div>
              </>
            ))}
        </div>
      ))}
    </Disclosure>
  );
}

function NewLink({ link }: { link: CreatedKey }): VNode {
  const address = new URL(`cab/#${link.key}`, document.baseURI).href;
  const code = `data:image/svg+xml,${encodeURIComponent(renderSVG(address, { border: 4, ecc: 'M' }))}`;
  return (
    <>
      <img src={code} alt={`QR code for ${link.vehicle}`} width={240} height={240} />
      <Notice tone="info">
        Scan or copy it now. It is not shown again.
        <code class="block">{address}</code>
      </Notice>
      {isSecureContext && (
        <Button icon={Copy} onClick={() => navigator.clipboard.writeText(address)}>
          Copy the link
        </Button>
      )}
      {location.protocol !== 'https:' && (
        <Notice tone="warning">
          A phone gives its location only to an https:// address. Open the console at such an
          address, and make the link there.
        </Notice>
      )}
    </>
  );
}
