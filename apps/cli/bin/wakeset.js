#!/usr/bin/env node
// npm links commands before it builds, so the checkout needs a file that is always there.
import "../../../dist/node/cli.js";
