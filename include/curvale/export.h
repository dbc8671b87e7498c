#pragma once

/// Marks what the shared libraries offer. All their other symbols are hidden.
#define CURVALE_EXPORT __attribute__((visibility("default")))
