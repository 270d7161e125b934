import { defineAdapter } from 'agloom/adapter';

export const cortex = defineAdapter({ id: 'cortex', title: 'cortex' });
