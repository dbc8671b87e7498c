// The ball of ball_in_prisms.geo in about as many cells, all of them tetrahedra.
layers = 0;
ball_size = 0.085;
wall_size = 0.33;
Include "../../configs/ball_in_prisms.geo";
