-- How does the time that MMAS needs on OneMax grow with the number of bits, and which rho is best?
--
--   ./aco sweep examples/onemax_growth.lua --set n=25,50,100,200,400 --set rho=0.01,0.1,1 --runs 20 --seed 1 -o onemax_growth
--   ./aco plot onemax_growth -x n -y evaluations --by rho --logx --logy -o onemax_growth.png
--
-- The script never reads `rho`, so that parameter goes straight to the algorithm.
-- With rho = 1, MMAS is the (1+1) EA.
local n = Param("n", 100)
GenerateGraph("onemax", { n = n })

-- The cost is the number of ones, and the ants maximise it.
StopWhen("cost", n)

SetCallback("OnFinish", function()
    Record { evaluations = GetEvaluations(), per_n_ln_n = GetEvaluations() / (n * math.log(n)) }
end)
