// About 100,000 tetrahedra.
Include "../../configs/sphere_in_cube.geo";
Mesh.MeshSizeMin = 0.07;
Mesh.MeshSizeMax = 0.07;
