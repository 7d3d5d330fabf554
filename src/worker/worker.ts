import { expose } from 'comlink';
import { keepErrorCodes } from './errors.js';
import { WorkerService } from './service.js';

keepErrorCodes();
expose(new WorkerService());
