// The same disc, with ten times the far field.
dimension = 2;
half_width = 3.3;
far_size = 0.07;
Include "small_body.geo";
