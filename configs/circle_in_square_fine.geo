// The circle in the square, meshed finely.
Include "circle_in_square.geo";
Mesh.MeshSizeMin = 0.105;
Mesh.MeshSizeMax = 0.105;
