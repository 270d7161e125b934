import { defineAdapter } from 'agloom/adapter';

export const codex = defineAdapter({ id: 'codex', title: 'codex' });
