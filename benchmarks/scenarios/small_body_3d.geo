// A sphere in a narrow far field.
dimension = 3;
half_width = 1;
far_size = 0.24;
Include "small_body.geo";
