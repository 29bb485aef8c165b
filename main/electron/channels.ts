export const CALL_CHANNEL = 'limber:call';
export const EVENT_CHANNEL = 'limber:event';
