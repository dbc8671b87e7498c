// The mesh of the vortex, for the study of convergence.
Include "../../configs/disc_in_square.geo";
Mesh.MeshSizeMin = 0.25;
Mesh.MeshSizeMax = 0.25;
