import { defineAdapter } from 'agloom/adapter';

export const kilocode = defineAdapter({ id: 'kilocode', title: 'kilocode' });
