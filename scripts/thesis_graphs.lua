-- The graphs and settings of Lissovoi (2012), for scenarios to `require`. Vertex 0 is t.
local graphs = {}

-- rho = 1/n and tau_min = 1/(2n). The option --rho overrides the first.
function graphs.use_thesis_settings(n)
    SetEvaporationRate(Param("rho", 1 / n))
    SetPheromoneBounds(1 / (2 * n))
end

-- Puts tau_max on each arc for which reinforced(tail, head) holds, and tau_min on the others.
function graphs.freeze(reinforced)
    for tail = 1, GetGraphSize() - 1 do
        for _, head in ipairs(GetArcs(tail)) do
            SetPheromoneValue(tail, head, reinforced(tail, head) and 1 or 0) -- clamped
        end
    end
end

-- Figure 2: a chain to t, from every vertex of which an arc leads to t', vertex 1. The arc from
-- t' to t weighs `shortcut`, and all others 1.
function graphs.recovery(n, shortcut)
    local arcs = { { 1, 0, shortcut } }
    for v = 2, n - 1 do
        arcs[#arcs + 1] = { v, v == 2 and 0 or v - 1, 1 }
        arcs[#arcs + 1] = { v, 1, 1 }
    end
    NewGraph(n, arcs)
    SetPosition(0, n - 1, 0)
    SetPosition(1, n / 2, -n / 4)
    for v = 2, n - 1 do SetPosition(v, n - v, 0) end
end

-- Figure 4: k triangles in series, with every detour weighing 1. Returns two functions of a
-- triangle's number: its vertex u, and the vertex that u leads to.
function graphs.triangles(k)
    local function u(i) return 2 * (k - i) + 1 end
    local function after(i) return 2 * (k - i) end
    local arcs = {}
    for i = 1, k do
        arcs[#arcs + 1] = { after(i - 1), after(i), 0 }
        arcs[#arcs + 1] = { after(i - 1), u(i), 0 }
        arcs[#arcs + 1] = { u(i), after(i), 1 }
    end
    NewGraph(2 * k + 1, arcs)
    for v = 0, 2 * k do SetPosition(v, -v, v % 2) end
    return u, after
end

-- Figure 5: k columns of two vertices, under the first weight function. Returns two functions of
-- a column's number: its vertices a and b.
function graphs.ladder(k)
    local function a(i) return math.max(2 * i - 1, 0) end
    local function b(i) return 2 * i end
    local arcs = {}
    for i = 1, k do
        local rung = (2 * k - i) / k -- each is below 2, and any two together are above
        arcs[#arcs + 1] = { a(i), a(i - 1), i == 1 and 2 or 0 }
        arcs[#arcs + 1] = { b(i), b(i - 1), 0 }
        arcs[#arcs + 1] = { a(i), b(i), rung }
        arcs[#arcs + 1] = { b(i), a(i), rung }
    end
    NewGraph(2 * k + 1, arcs)
    SetPosition(0, 0, 0)
    for i = 1, k do
        SetPosition(a(i), -i, 0.7)
        SetPosition(b(i), -i, -0.7)
    end
    return a, b
end

return graphs
