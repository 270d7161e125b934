import { defineAdapter } from 'agloom/adapter';

export const apm = defineAdapter({ id: 'apm', title: 'apm' });
