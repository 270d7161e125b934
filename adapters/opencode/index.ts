import { defineAdapter } from 'agloom/adapter';

export const opencode = defineAdapter({ id: 'opencode', title: 'opencode' });
