import { z } from 'zod';
import { ConfigError } from './errors.js';
import { parseNetworks } from './network.js';
import { Secret } from './secret.js';

const secret = z.string().transform((value) => new Secret(value));
const origin = z.url({ protocol: /^https?$/ }).transform((url) => new URL(url).origin);

/** Turns a parser's own error into a validation issue, so that all bad settings are reported at once. */
function parsedBy<T>(parse: (text: string) => T): z.ZodType<T, string> {
  return z.string().transform((text, context) => {
    try {
      return parse(text);
    } catch (error) {
      context.addIssue({ code: 'custom', message: (error as Error).message });
      return z.NEVER;
    }
  });
}

function parseEncryptionKeys(text: string): Secret<string[]> {
  const keys = text.split(',').map((key) => key.trim());
  if (keys.some((key) => key.length < 32)) {
    throw new Error('each key needs at least 32 characters; make one with `openssl rand -hex 32`');
  }
  return new Secret(keys);
}

const settingsSchema = z.object({
  DATABASE_URL: z
    .string('is required, such as postgres://user:password@host:5432/andante')
    .regex(/^postgres(ql)?:\/\//, 'must start with postgres://')
    .pipe(secret),
  ANDANTE_ENCRYPTION_KEY: z
    .string('is required; make one with `openssl rand -hex 32`')
    .pipe(parsedBy(parseEncryptionKeys)),
  ANDANTE_ADMIN_SECRET: z.string().min(16, 'needs at least 16 characters').pipe(secret).optional(),
  ANDANTE_HOST: z.string().default('127.0.0.1'),
  ANDANTE_PORT: z.coerce.number().int().min(0).max(65_535).default(3000),
  ANDANTE_LINKEDIN_URL: origin.default('https://www.linkedin.com'),
  ANDANTE_LINKEDIN_IDS: z.string().optional(),
  ANDANTE_SANDBOX_URL: origin.optional(),
  ANDANTE_ALLOW_NETWORKS: parsedBy(parseNetworks).prefault(''),
  ANDANTE_DASHBOARD_URL: z.url({ protocol: /^https?$/ }).optional(),
  ANDANTE_TEMPORAL_UI_URL: z.url({ protocol: /^https?$/ }).optional(),
  ANDANTE_REQUESTS_PER_MINUTE: z.coerce.number().int().min(1).default(6000),
  ANDANTE_CACHED_WORKFLOWS: z.coerce.number().int().min(50).default(3000),
  ANDANTE_METRICS_ADDRESS: z
    .string()
    .regex(/^([\d.]+|\[[\da-f:]+\]):\d{1,5}$/, 'must be an IP address and a port, such as 0.0.0.0:9464')
    .optional(),
  ANDANTE_HOLD_WRITES: z.stringbool().default(false),
  ANDANTE_TEMPORAL_LABELS: z.stringbool().default(true),
  ANDANTE_TASK_QUEUE: z.string().default('andante'),
  ANDANTE_LOG_LEVEL: z.enum(['debug', 'info', 'warn', 'error', 'silent']).default('info'),
  TEMPORAL_ADDRESS: z.string().default('127.0.0.1:7233'),
  TEMPORAL_NAMESPACE: z.string().default('default'),
  TEMPORAL_API_KEY: secret.optional(),
  TEMPORAL_TLS: z.stringbool().optional(),
  TEMPORAL_TLS_SERVER_NAME: z.string().optional(),
  TEMPORAL_TLS_SERVER_CA_CERT_PATH: z.string().optional(),
  TEMPORAL_TLS_SERVER_CA_CERT_DATA: z.string().optional(),
  TEMPORAL_TLS_CLIENT_CERT_PATH: z.string().optional(),
  TEMPORAL_TLS_CLIENT_CERT_DATA: z.string().optional(),
  TEMPORAL_TLS_CLIENT_KEY_PATH: z.string().optional(),
  TEMPORAL_TLS_CLIENT_KEY_DATA: secret.optional(),
});

/** The settings under the names that an operator gives them. docs/running.md explains each. */
export type Config = z.output<typeof settingsSchema>;
export type Environment = Record<string, string | undefined>;

export function loadConfig(environment: Environment): Config {
  // Compose passes an unset variable on as an empty one.
  const given = Object.entries(environment).filter(([, value]) => value?.trim());
  const result = settingsSchema.safeParse(Object.fromEntries(given));
  if (result.success) return result.data;
  const problems = result.error.issues.map((issue) => `  ${issue.path.join('.')}: ${issue.message}`);
  throw new ConfigError(`Fix these settings:\n${problems.join('\n')}`);
}
