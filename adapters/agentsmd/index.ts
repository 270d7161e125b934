import { defineAdapter } from 'agloom/adapter';

export const agentsmd = defineAdapter({ id: 'agentsmd', title: 'agentsmd' });
