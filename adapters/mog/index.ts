import { defineAdapter } from 'agloom/adapter';

export const mog = defineAdapter({ id: 'mog', title: 'mog' });
