#!/bin/sh
# A planner that fails, so that results have a table of failures.
exit 1
