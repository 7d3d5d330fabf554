import { expose } from 'comlink';
import { keepErrorCodes } from './error-transfer.js';
import { WorkerService } from './service.js';

keepErrorCodes();
expose(new WorkerService());
