import { defineAdapter } from 'agloom/adapter';

export const copilot = defineAdapter({ id: 'copilot', title: 'copilot' });
