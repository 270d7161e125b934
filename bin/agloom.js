#!/usr/bin/env node
// For those who start the launcher by this path.
import './agloom.cjs';
