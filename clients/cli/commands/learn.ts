import { AndanteError } from '../../../core/errors.js';
import { slimHar } from '../../../core/operations/har.js';
import { counted } from '../../../core/text.js';
import { type ConnectionOptions, clientCommand, connect } from '../connection.js';
import { openFile } from '../open-file.js';
import { show, table } from '../output.js';

export const learnCommand = clientCommand('learn')
  .description(
    "learn LinkedIn's current ids from a HAR file of your own browsing; its cookies and bodies are not sent",
  )
  .argument('[file]', 'the HAR file')
  .option('--forget', 'forget all learned ids')
  .action(async (file: string | undefined, options: ConnectionOptions & { forget?: boolean }) => {
    if (!file === !options.forget)
      throw new AndanteError(
        'invalid_request',
        'This command needs either a file or --forget.',
        'Give exactly one of them.',
      );
    const api = connect(options);
    if (!file)
      return show(
        options,
        await api.call('DELETE /operations/ids'),
        ({ forgotten }) => `Forgot ${counted(forgotten, 'id', 'ids')}.`,
      );
    const reply = await api.call('POST /operations/ids', { file: await slimHar(await openFile(file)) });
    show(options, reply, ({ seen, learnt }) =>
      learnt.length > 0
        ? `${table(learnt.map(({ operations, id }) => [operations[0], id]))}\n\nLearned ${learnt.length} of ${seen} ids. Andante trusts each one after a read with it succeeds.`
        : `Nothing is new among the file's ${seen} ids. \`andante doctor\` says which pages to open.`,
    );
  });
