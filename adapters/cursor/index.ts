import { defineAdapter } from 'agloom/adapter';

export const cursor = defineAdapter({ id: 'cursor', title: 'cursor' });
