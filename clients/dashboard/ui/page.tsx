import { type ReactNode, useEffect, useRef } from 'react';
import { createPortal } from 'react-dom';
import { Link } from 'wouter';
import { DraftContext } from './draft.js';

interface PageProps {
  title: string;
  lead?: ReactNode;
  actions?: ReactNode;
  back?: { href: string; label: string };
  children?: ReactNode;
}

export function Page({ title, lead, actions, back, children }: PageProps): ReactNode {
  const heading = useRef<HTMLHeadingElement>(null);
  // As after a page load, the keyboard and a screen reader begin at the new page's top.
  useEffect(() => heading.current?.focus(), []);
  useEffect(() => {
    document.title = `${title} · Andante`;
  }, [title]);
  return (
    <>
      <header className="page-head">
        <div>
          {back && <Link href={back.href}>← {back.label}</Link>}
          <h1 ref={heading} tabIndex={-1}>
            {title}
          </h1>
          {lead && <div className="soft">{lead}</div>}
        </div>
        {actions && <div className="row">{actions}</div>}
      </header>
      {children}
    </>
  );
}

export function Card({ title, lead, actions, children }: Partial<Omit<PageProps, 'back'>>): ReactNode {
  return (
    <section className="card">
      {title && (
        <header>
          <div>
            <h2>{title}</h2>
            {lead && <div className="soft">{lead}</div>}
          </div>
          {actions && <div className="row">{actions}</div>}
        </header>
      )}
      {children}
    </section>
  );
}

/** Open for as long as it is rendered. */
export function Dialog({
  title,
  onClose,
  children,
}: {
  title: string;
  onClose(): void;
  children: ReactNode;
}): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  // React passes a dialog's close on to the dialog around it.
  return createPortal(
    <dialog ref={dialog} onClose={({ target }) => target === dialog.current && onClose()} aria-label={title}>
      <Card
        title={title}
        actions={
          <button type="button" className="quiet" onClick={() => dialog.current?.close()}>
            Close
          </button>
        }
      >
        {/* Its fields are no part of a form around the button that opened it. */}
        <DraftContext value={null}>{children}</DraftContext>
      </Card>
    </dialog>,
    document.body,
  );
}
