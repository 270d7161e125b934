import { defineAdapter } from 'agloom/adapter';

export const m365 = defineAdapter({ id: 'm365', title: 'm365' });
