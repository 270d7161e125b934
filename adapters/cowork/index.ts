import { defineAdapter } from 'agloom/adapter';

export const cowork = defineAdapter({ id: 'cowork', title: 'cowork' });
