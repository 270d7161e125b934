import { defineAdapter } from 'agloom/adapter';

export const windsurf = defineAdapter({ id: 'windsurf', title: 'windsurf' });
