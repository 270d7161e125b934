import { defineAdapter } from 'agloom/adapter';

export const gemini = defineAdapter({ id: 'gemini', title: 'gemini' });
