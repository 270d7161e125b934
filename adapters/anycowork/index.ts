import { defineAdapter } from 'agloom/adapter';

export const anycowork = defineAdapter({ id: 'anycowork', title: 'anycowork' });
