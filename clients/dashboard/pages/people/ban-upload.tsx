import { type ReactNode, useState } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import { api } from '../../api.js';
import { Form, Input } from '../../ui/form.js';
import { EncodingChoice, isUndecodable } from '../lists/encoding-choice.js';
import { ImportReport } from '../lists/list-upload.js';

export function BanUpload(): ReactNode {
  const [file, setFile] = useState<File>();
  const [encoding, setEncoding] = useState<string>();
  const [needsEncoding, setNeedsEncoding] = useState(false);
  const [report, setReport] = useState<Reply<'POST /imports/do-not-contact'>>();

  async function upload(): Promise<void> {
    try {
      setReport(await api.call('POST /imports/do-not-contact', { file, query: { encoding } }));
    } catch (error) {
      if (isUndecodable(error)) setNeedsEncoding(true);
      throw error;
    }
  }
  if (report) return <ImportReport {...report} noun={['entry', 'entries']} />;
  return (
    <Form draft="ban-upload" submit="Import" onSubmit={upload}>
      <Input
        label="File"
        name="file"
        type="file"
        required
        hint="A CSV, Excel, JSON or text file with profile URLs, emails or companies. Hidden rows and sheets are imported too."
        onChange={({ target }) => {
          setFile(target.files?.[0]);
          setEncoding(undefined);
          setNeedsEncoding(false);
        }}
      />
      {file && needsEncoding && <EncodingChoice file={file} value={encoding} onChange={setEncoding} />}
    </Form>
  );
}
