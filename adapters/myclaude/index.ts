import { defineAdapter } from 'agloom/adapter';

export const myclaude = defineAdapter({ id: 'myclaude', title: 'myclaude' });
