// About 10,000 triangles.
Include "../../configs/circle_in_channel.geo";
Mesh.MeshSizeMin = 0.0408;
Mesh.MeshSizeMax = 0.0408;
