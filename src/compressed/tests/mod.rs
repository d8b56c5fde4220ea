mod inputs;
mod queries;
