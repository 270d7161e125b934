#!/usr/bin/env node
import { createRequire } from 'node:module';

createRequire(import.meta.url)('../lib/agloom.cjs').main(process.argv.slice(2));
