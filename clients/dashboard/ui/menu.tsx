import { type ReactNode, useRef, useState } from 'react';

export interface MenuItem {
  label: string;
  choose(): void;
}

/** A button that opens a list of choices under it. */
export function Menu({ label, kind, items }: { label: string; kind?: string; items: MenuItem[] }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const opener = useRef<HTMLButtonElement>(null);
  function close(): void {
    setOpen(false);
    opener.current?.focus();
  }
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: It only hears the events of the buttons inside it.
    <div
      className="dropdown"
      onKeyDown={({ key }) => key === 'Escape' && close()}
      onBlur={({ currentTarget, relatedTarget }) => currentTarget.contains(relatedTarget) || setOpen(false)}
    >
      <button
        ref={opener}
        type="button"
        className={kind}
        aria-expanded={isOpen}
        onClick={({ currentTarget }) => {
          // Safari gives a clicked button no focus, and the menu closes by losing it.
          currentTarget.focus();
          setOpen(!isOpen);
        }}
      >
        {label}
      </button>
      {isOpen && (
        <div className="choices">
          {items.map((item) => (
            <button
              key={item.label}
              type="button"
              onMouseDown={(event) => event.preventDefault()}
              onClick={() => {
                close();
                item.choose();
              }}
            >
              {item.label}
            </button>
          ))}
        </div>
      )}
    </div>
  );
}
