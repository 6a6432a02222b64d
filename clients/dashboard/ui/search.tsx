import { type ReactNode, useEffect, useState } from 'react';
import { Input } from './form.js';

const PAUSE_MS = 250;

/** Returns the value after it has stopped changing for a moment. */
export function useSettled<Value>(value: Value): Value {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}

/** Returns the search text and its field. */
export function useSearch(label: string, placeholder?: string): [string, ReactNode] {
  const [text, setText] = useState('');
  return [
    useSettled(text.trim()),
    <Input
      key="search"
      label={label}
      type="search"
      maxLength={2000}
      placeholder={placeholder}
      value={text}
      onChange={({ target }) => setText(target.value)}
    />,
  ];
}
