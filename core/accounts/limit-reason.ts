/** The ways in which LinkedIn can limit an account for long. */
export type LimitReason = 'invitation_limit' | 'rate_limited' | 'search_limit' | 'withdrawals_refused';
