import { alertmanager } from './alertmanager';
import { email } from './email';
import { webhook } from './webhook';

/** The kinds of route that a delivery file can name. MQTT is built in, and has no settings. */
export const notifierKinds = [webhook, alertmanager, email] as const;
