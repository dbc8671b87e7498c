// The NACA 0012 with a boundary layer of quadrilaterals, whose first is 0.00002 high.
Include "naca0012.geo";
Field[2] = BoundaryLayer;
Field[2].CurvesList = {1, 2};
Field[2].Size = 2e-5;
Field[2].Ratio = 1.5;
Field[2].Thickness = 0.04;
Field[2].Quads = 1;
Field[2].FanPointsList = {1};
BoundaryLayer Field = 2;

// Gmsh curves the wall alone, which folds the first cells. Step 0 curves the layer with it.
Mesh.HighOrderOptimize = 0;
