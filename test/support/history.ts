const decoded = (payload) => payload && JSON.parse(Buffer.from(payload.data).toString());

/** What the Temporal UI's timeline shows of a history: each activity and timer with its label. */
export function timelineOf({ events }) {
  return events.flatMap((event) => {
    const activity = event.activityTaskScheduledEventAttributes?.activityType.name;
    const isLocal = event.markerRecordedEventAttributes?.markerName === 'core_local_activity';
    const what = activity ?? (event.timerStartedEventAttributes ? 'timer' : isLocal && 'local');
    return what ? { what, label: decoded(event.userMetadata?.summary) } : [];
  });
}

/** What the Temporal UI shows as a workflow's current details. */
export async function detailsOf(temporal, workflowId) {
  return (await temporal.workflow.getHandle(workflowId).query('__temporal_workflow_metadata')).currentDetails;
}
