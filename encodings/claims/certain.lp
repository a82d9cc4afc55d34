% ans↑ and ans↓ by their definitions (Section 6.3), for claims that compare them with something.
%
% The lab solves a claim that reads in_every_model/1 twice: first for the in_model/1 atoms that every stable
% model has, and then with those as facts.
%
% Reads
%   up(Answer)
%   down(Answer,Tuple)
%   in_every_model(Fact)    in_model(Fact) holds in every stable model; the lab gives these
% Derives
%   in_model(Fact)          a fact to ask about all stable models
%   certain_up(Answer)      Answer is in ans↑
%   certain_down(Answer)    Answer is in ans↓

#defined in_every_model/1.

% Every repair yields the answer.
in_model(up(Answer)) :- up(Answer).
certain_up(Answer) :- in_every_model(up(Answer)).

% One tuple that yields the answer is in every repair.
in_model(down(Answer,Tuple)) :- down(Answer,Tuple).
certain_down(Answer) :- in_every_model(down(Answer,_)).
