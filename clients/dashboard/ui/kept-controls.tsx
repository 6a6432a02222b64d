import { type ComponentProps, type ReactNode, use, useEffect, useRef } from 'react';
import { DraftContext, useDraft, useField } from './draft.js';

// Form controls. A named, uncontrolled one keeps what the user enters in the form's draft.

interface Keepable {
  name?: string;
  /** The field's name in a conflict notice. */
  fieldLabel?: string;
  /** A secret value is never kept in a draft. */
  secret?: boolean;
}

/** A field of the form around it. Its value is undefined if the control is not one to keep. */
export function useKept<Value>(
  { name, fieldLabel, secret }: Keepable,
  stored: Value,
  isControlled = false,
): [Value | undefined, (value: Value) => void] {
  const around = use(DraftContext);
  const isKept = around !== null && name !== undefined && !secret && !isControlled;
  const [value, setValue] = useField(useDraft(isKept ? around : undefined), name ?? '', stored, fieldLabel);
  return isKept ? [value, setValue] : [undefined, (): void => {}];
}

type TextProps = Keepable & {
  value?: unknown;
  defaultValue?: string | number | readonly string[];
  onChange?: (event: never) => void;
};

function useText<Props extends TextProps>(given: Props): Omit<Props, 'fieldLabel' | 'secret'> {
  const { fieldLabel: _label, secret: _secret, ...props } = given;
  // A browser shows every line break as one line feed.
  const stored = String(props.defaultValue ?? '').replace(/\r\n?/g, '\n');
  const [value, setValue] = useKept(given, stored, 'value' in given);
  if (value === undefined) return props;
  return {
    ...props,
    value,
    defaultValue: undefined,
    onChange(event: { target: { value: string } }): void {
      setValue(event.target.value);
      given.onChange?.(event as never);
    },
  };
}

function TextInput(props: ComponentProps<'input'> & Keepable): ReactNode {
  return <input {...useText({ ...props, secret: props.secret || props.type === 'password' })} />;
}

export function KeptTextArea(props: ComponentProps<'textarea'> & Keepable): ReactNode {
  return <textarea rows={3} {...useText(props)} />;
}

export function KeptSelect({
  options,
  ...props
}: ComponentProps<'select'> & Keepable & { options: Record<string, string> }): ReactNode {
  return (
    <select {...useText(props)}>
      {Object.entries(options).map(([value, label]) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </select>
  );
}

export function KeptCheckbox({ fieldLabel, ...props }: ComponentProps<'input'> & Keepable): ReactNode {
  // The boxes of a group share a name.
  const name = props.name && props.value !== undefined ? `${props.name}=${props.value}` : props.name;
  const [isOn, setOn] = useKept({ name, fieldLabel }, props.defaultChecked ?? false, 'checked' in props);
  if (isOn === undefined) return <input type="checkbox" {...props} />;
  return (
    <input
      type="checkbox"
      {...props}
      checked={isOn}
      defaultChecked={undefined}
      onChange={(event) => {
        setOn(event.target.checked);
        props.onChange?.(event);
      }}
    />
  );
}

interface KeptFile {
  name: string;
  type: string;
  base64: string;
}

/** A tab's storage holds about 5 MB, and base64 adds a third. */
const LARGEST_KEPT_FILE_BYTES = 2 * 1024 * 1024;

function FileInput({ fieldLabel, secret, ...props }: ComponentProps<'input'> & Keepable): ReactNode {
  const [kept, setKept] = useKept<KeptFile | null>({ name: props.name, fieldLabel, secret }, null);
  const input = useRef<HTMLInputElement>(null);
  const restored = useRef<File>(undefined);
  useEffect(() => {
    if (!kept || !input.current || input.current.files?.length) return;
    const bytes = Uint8Array.from(atob(kept.base64), (character) => character.charCodeAt(0));
    const transfer = new DataTransfer();
    restored.current = new File([bytes], kept.name, { type: kept.type });
    transfer.items.add(restored.current);
    input.current.files = transfer.files;
    input.current.dispatchEvent(new Event('change', { bubbles: true }));
  }, [kept]);
  useEffect(() => {
    const isDiscarded = !kept && restored.current && restored.current === input.current?.files?.[0];
    if (!isDiscarded || !input.current) return;
    input.current.value = '';
    input.current.dispatchEvent(new Event('change', { bubbles: true }));
  }, [kept]);

  function keepFile(file: File | undefined): void {
    if (kept === undefined || (file && file === restored.current)) return;
    setKept(null);
    if (!file || file.size > LARGEST_KEPT_FILE_BYTES) return;
    const reader = new FileReader();
    reader.onload = (): void => {
      const base64 = String(reader.result).split(',').at(-1) ?? '';
      if (input.current?.files?.[0] === file) setKept({ name: file.name, type: file.type, base64 });
    };
    reader.readAsDataURL(file);
  }
  return (
    <input
      ref={input}
      {...props}
      onChange={(event) => {
        keepFile(event.target.files?.[0]);
        props.onChange?.(event);
      }}
    />
  );
}

export function KeptInput(props: ComponentProps<'input'> & Keepable): ReactNode {
  return props.type === 'file' ? <FileInput {...props} /> : <TextInput {...props} />;
}
