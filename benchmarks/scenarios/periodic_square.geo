// The domain of the vortex of MFEM's ex18.
SetFactory("OpenCASCADE");
Rectangle(1) = {-1, -1, 0, 2, 2};
Periodic Curve{2} = {4} Translate{2, 0, 0};
Periodic Curve{3} = {1} Translate{0, 2, 0};
Physical Curve(1) = {1 : 4};
Physical Surface(1) = {1};
Mesh.MeshSizeMax = 0.1;
