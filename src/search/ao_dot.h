/* An AO tree as Graphviz DOT, in the manner of the paper's Figure 3. */
#pragma once

#include "search/ao_tree.h"

void ao_tree_write_dot(const AoTree *tree, Text *out);
