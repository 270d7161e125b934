import { defineAdapter } from 'agloom/adapter';

export const ccpkg = defineAdapter({ id: 'ccpkg', title: 'ccpkg' });
