// The mesh of the vortex, for the study of convergence.
Include "../../configs/disc_in_square.geo";
Mesh.MeshSizeMin = 1.0;
Mesh.MeshSizeMax = 1.0;
