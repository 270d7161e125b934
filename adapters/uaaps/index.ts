import { defineAdapter } from 'agloom/adapter';

export const uaaps = defineAdapter({ id: 'uaaps', title: 'uaaps' });
