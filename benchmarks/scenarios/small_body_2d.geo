// A disc in a narrow far field.
dimension = 2;
half_width = 1;
far_size = 0.07;
Include "small_body.geo";
