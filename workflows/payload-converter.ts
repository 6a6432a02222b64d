import { DefaultPayloadConverter, type Payload } from '@temporalio/common';

/**
 * Reads a payload that cannot be decoded as a missing one. The SDK decodes a signal's input before any handler sees it, and an
 * error there would fail the workflow's task for ever, since the signal stays in the history.
 */
class LenientPayloadConverter extends DefaultPayloadConverter {
  override fromPayload<Value>(payload: Payload): Value {
    try {
      return super.fromPayload(payload);
    } catch {
      return undefined as Value;
    }
  }
}

export const payloadConverter = new LenientPayloadConverter();
