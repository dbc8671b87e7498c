// The square [-4, 4]², with a disc of radius 1.2 as a region of its own.
SetFactory("OpenCASCADE");
Rectangle(1) = {-4, -4, 0, 8, 8};
Disk(2) = {0, 0, 0, 1.2};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2};};

walls() = Abs(Boundary{Surface{3};});
walls() -= Abs(Boundary{Surface{2};});
Physical Curve("walls") = walls();
Physical Surface("disc") = {2};
Physical Surface("rest") = {3};

Mesh.MeshSizeMin = 0.5;
Mesh.MeshSizeMax = 0.5;
