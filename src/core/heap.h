#pragma once

namespace curvale {

/// Has the C library keep the large arrays that a step frees for the next one, and not hand them
/// back to the system only to fault them in again. This holds for the whole process, so it is for a
/// program to call, and not for the library.
void keep_freed_memory();

/// Hands back what has been freed. Arrays too large for its gaps would else come on top of it.
void release_freed_memory();

}  // namespace curvale
