Include "../../configs/annulus.geo";
Mesh.MeshSizeMax = 0.34;
