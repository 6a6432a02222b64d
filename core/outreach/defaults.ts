/** The defaults of the settings that the dashboard shows. They are apart from the schema, which would bring the template engine into the page. */
export const OUTREACH_DEFAULTS = {
  withdrawAfter: '21d',
  approval: false,
  cooldownDays: 90,
  maxPerCompany: null,
  stopCompanyOnReply: false,
  maxInMailCredits: 0,
  trust: 'neither',
} as const;
