#include "cli/solver.h"

void curvale::add_solver(RunOptions& /*options*/) {}
