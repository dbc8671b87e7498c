// The same sphere, with ten times the far field.
dimension = 3;
half_width = 2.35;
far_size = 0.24;
Include "small_body.geo";
