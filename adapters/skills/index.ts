import { defineAdapter } from 'agloom/adapter';

export const skills = defineAdapter({ id: 'skills', title: 'skills' });
